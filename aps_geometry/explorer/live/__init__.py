"""The explorer with editing. A session answers the page from a server, a kernel or the browser."""
