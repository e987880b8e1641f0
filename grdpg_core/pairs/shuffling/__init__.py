"""The shuffle test: a p-value that needs neither a large network nor the right d.

If two vertices have one position, then for every third vertex it is a coin toss which of its two
links to them is which. `rest` places the third vertices without looking at those links, `splits`
tosses the coins again, `shuffler` joins the two, and `tables` does it for many pairs.
"""
