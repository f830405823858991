"""streets.xlsx, in which an engineer corrects a street, and plan.xlsx, which has a plan in the same table."""
