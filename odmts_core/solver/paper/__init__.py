"""Algorithm 1 of Basciftci and Van Hentenryck, as printed."""
