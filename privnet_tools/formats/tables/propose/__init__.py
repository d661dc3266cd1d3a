"""Fill in what a `Reading` leaves open. Every guess about a table is made here."""
