"""The networks that come with the program."""

from .catalogue import DATA, DATASETS, TEN_BLOGS, Dataset, load_dataset
