"""What a plan costs on the model, and how SUMO corrects that."""
