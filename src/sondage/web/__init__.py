"""The consultation in a browser: a second face on `consultation`, with a map."""
