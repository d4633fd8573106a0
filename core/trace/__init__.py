"""From a ledger's movements to a recall.

movements -> lots and orders (`stock`) -> one walk (`genealogy`) -> nine `checks` -> a `recall`
"""
