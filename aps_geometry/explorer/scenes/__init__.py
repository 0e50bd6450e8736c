"""What the page is told about a game or an arrangement, ready for JSON. ``schema`` lists it."""
