"""The signal MILPs in Pyomo, solved by HiGHS."""
