"""Models, random generators and a brute-force oracle that the tests share."""
