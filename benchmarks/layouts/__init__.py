"""Lines with assembly, pallets and crews: the simulator beside SimPy and Cimba, and how well the formula steers."""
