"""Commands to a timeline, the timeline to failing merges, and why they fail."""
