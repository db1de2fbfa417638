"""Results as figures, sentences and tables, for every medium to show alike."""
