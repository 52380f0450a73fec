"""Keeps insults about groups of people out of what is volunteered. The words are in the tables beside this file."""
