import subprocess
import sys

CHECK = """
import os, sys
from interstage.service.worker import main
inbox, outbox = main._private_pipes()
print("chatter", flush=True)
outbox.write(b"stdin: %s, inbox: %s, numpy: %d" % (os.read(0, 9), inbox.read(), "numpy" in sys.modules))
outbox.flush()
"""


def test_the_pipes_are_out_of_every_librarys_way_before_numpy_loads():
    done = subprocess.run([sys.executable, "-c", CHECK], input="task", capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("stdin: , inbox: task, numpy: 0", "chatter\n")
