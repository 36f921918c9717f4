"""Answers for one setting: what matters most, the cost along one parameter, and where a target fails."""
