"""From a file and its mapping to plain movements.

file -> rows of text (`sheets`) -> roles (`columns`) -> movements (`reading`) -> a ledger (`join`)
"""
