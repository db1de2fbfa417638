"""How far the doubt in the failure data carries into throughput, gain and money."""
