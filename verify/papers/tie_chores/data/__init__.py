"""Tables, figures and instances. They are inputs, and say nothing of what they prove."""
