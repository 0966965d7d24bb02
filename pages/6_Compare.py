from odmts_ui.compare import pairs, report
from odmts_ui.shell import page

with page("Compare", "What one network costs against another, and who gains."):
    if pair := pairs.choose():
        report.show(*pair)
