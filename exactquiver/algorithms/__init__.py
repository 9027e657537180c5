"""The searches. They work on modules and return subspaces with proofs in the certificate format."""
