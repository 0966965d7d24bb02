from odmts_ui.present import editor, show
from odmts_ui.shell import page

if show.is_asked_for():
    with page("Present", bare=True):
        show.draw()
else:
    with page("Present", "Slides for the council, and files to leave behind."):
        editor.draw()
