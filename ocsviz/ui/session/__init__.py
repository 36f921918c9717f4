"""Who is visiting, what they have set, and the address that says so."""
