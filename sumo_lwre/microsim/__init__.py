"""Starting SUMO, controlling its signals and recording what it measures."""
