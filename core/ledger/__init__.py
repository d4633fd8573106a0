"""From columns to stock movements: roles, kinds and units, and what is known of each ERP."""
