"""Questions, answers and enquiries about the advice, without a screen."""
