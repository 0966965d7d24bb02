"""The Present page: an editor, and the slide show that it leads to."""
