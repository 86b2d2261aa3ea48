"""Applications built on the public names of the core, which never imports them."""
