"""From what is held to what is paid."""
