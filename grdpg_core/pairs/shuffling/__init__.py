"""Randomization tests of two vertices, which the pages call the shuffle test.

Under the null hypothesis of one latent position, their two links to each third vertex are
exchangeable. So no large network and no true d is needed. `rest` embeds the third vertices without
those links, `splits` draws the null distribution, `shuffler` joins the two, and `tables` does it
for many pairs. docs/method.md has the formulas and the assumptions.
"""
