"""The default method: branch, price and cut, beside a search for designs."""
