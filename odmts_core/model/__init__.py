"""The exact model: cases, scenarios, designs and the one evaluator. Imports no sibling."""
