"""From eigenpairs to each vertex's position and its covariance."""

from .positions import Estimate, covariances_of
