0 Think of a number, and the program finds it by halving the range.
0 An "if" runs the next line when true, and the one after that when false.

10 print "Think of a whole number from 1 to 100.\n"
20 print "Answer 1 if yours is higher, -1 if it is lower, and 0 if I have it.\n"
30 let low = 1
40 let high = 100
50 let tries = 0

100 if low > high
110 goto 400
120 let sum = low + high
130 let guess = (sum - sum % 2) / 2
140 let tries = tries + 1
150 print "Is it "
160 print guess
170 print "? "
180 read answer

200 if answer == 0
210 goto 300
220 if answer > 0
230 let low = guess + 1
240 let high = guess - 1
250 goto 100

300 print "Found it in "
310 print tries
320 if tries == 1
330 print " try.\n"
340 print " tries.\n"
350 goto 999

400 print "No number fits all those answers.\n"

999 print "Goodbye.\n"
