"""The parts of the numerical study of Han, Liu, Gayah, Friesz and Yao (2015)."""
