"""Extensions of modules over an algebra with relations."""
