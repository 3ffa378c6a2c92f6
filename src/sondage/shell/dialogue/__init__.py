"""The consultation: questions, commands, and the case file that keeps the answers."""
