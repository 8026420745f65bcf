"""Shares the parts of a case among workers, and resumes an interrupted run. It knows no market."""
