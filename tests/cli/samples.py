"""Tiny inputs whose answers can be seen by eye."""


def path(n):
    """The path 1 - 2 - ... - n."""
    return f"p ds {n} {n - 1}\n" + "".join(f"{v} {v + 1}\n" for v in range(1, n))


# With r = 1.5, b covers a, b and c; e covers d and e; f is on its own.
TOWNS = """id,x,y,weight
a,0,0,10
b,1,0,20
c,2,0,30
d,10,0,5
e,11,0,7.5
f,20,5,1
"""

# With r = 5, no site reaches z.
TABLE = """site,demand,distance
s1,x,1
s1,y,4
s2,y,2
s2,z,9
"""
