"""The Data page: choosing a case, importing one, and choosing its hubs."""
