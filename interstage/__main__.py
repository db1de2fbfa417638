from interstage.cli import main

main()
