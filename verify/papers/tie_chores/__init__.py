"""Lin, Tao, Wu and Zhang: Truthful-in-Expectation MMS Allocations for Chores."""

TITLE = "Truthful-in-Expectation MMS Allocations for Chores"
AUTHORS = "Zehan Lin, Biaoshuai Tao, Xiaowei Wu and Yuhao Zhang"
