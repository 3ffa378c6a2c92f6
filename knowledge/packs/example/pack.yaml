name: example
version: "1"
description: A house protocol to copy and change. The manual explains each of its files.
source: Made up for the manual; none of its figures is a legal limit, a real price or a measurement
