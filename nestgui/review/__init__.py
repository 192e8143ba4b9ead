"""Importing in the background, and the review of doubtful drawings."""
