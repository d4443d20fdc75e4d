"""Hand-style derivations and answers: values in, document out."""
