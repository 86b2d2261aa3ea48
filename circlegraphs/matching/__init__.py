"""Maximum and perfect planar matchings."""
