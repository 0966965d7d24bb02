import pandas as pd


def downloaded(app, key):
    """The CSV under the table with this key."""
    with app.page.expect_download() as download:
        app.page.locator(f".st-key-{key}-csv button").filter(visible=True).click()
    return pd.read_csv(download.value.path())
