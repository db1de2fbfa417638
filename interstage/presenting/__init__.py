"""Results are turned into figures, sentences and tables here, so that every medium shows them alike."""
