"""What each holder confirmed or lapsed at gate closure, and the prices without the lapsed volume."""
