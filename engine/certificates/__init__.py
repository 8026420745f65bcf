"""Proofs that each clear is least-cost, and their checker."""
