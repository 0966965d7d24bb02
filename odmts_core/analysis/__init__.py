"""What a design means: tables, comparisons, sweeps, lines and fleet."""
