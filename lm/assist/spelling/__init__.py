"""What an unknown word could have been meant as."""
