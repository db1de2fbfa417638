"""Seeded damage to sample files, which the readers must either answer or refuse with an `InputError`."""
