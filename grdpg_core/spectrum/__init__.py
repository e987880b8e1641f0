"""Leading eigenpairs, where they end and the noise begins, and how many to keep."""

from .decomposition import (
    DENSE_VERTICES,
    EMBEDDINGS,
    TIGHT,
    EmbeddingKind,
    Spectrum,
    check_embedding,
    decompose,
    embedding_obstacle,
    has_signature,
    operator_of,
    residual_row_sums,
    spectrum_of,
)
