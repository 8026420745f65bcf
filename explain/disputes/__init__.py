"""A dispute, from its notice to the panel's dossier."""
