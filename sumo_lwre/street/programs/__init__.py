"""A controller's timing as one of SUMO's programs, and a plan for that program as a timing again."""
