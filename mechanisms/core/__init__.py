"""The common ground: exact numbers, costs, allocations, lotteries and their certificates."""
