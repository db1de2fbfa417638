"""How far the uncertainty of the failure data carries into throughput, gain and money."""
