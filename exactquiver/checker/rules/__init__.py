"""The ways to prove a bound or a property. Any claim that needs one accepts each of them."""
