"""What a reading must stand up to. Each check that it fails yields a guess, with its effect worked out."""
