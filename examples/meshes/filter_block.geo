// A channel, 3 long and 1 high, with a block of 0.5 by 0.6 on its floor. The block's foot is a drain.
// gmsh -2 filter_block.geo
h = 0.16;
Point(1) = {0, 0, 0, h};         Point(2) = {1, 0, 0, h/2};   Point(3) = {1, 0.6, 0, h/3};
Point(4) = {1.5, 0.6, 0, h/3};   Point(5) = {1.5, 0, 0, h/2}; Point(6) = {3, 0, 0, h};
Point(7) = {3, 1, 0, h};         Point(8) = {0, 1, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 1}; Line(9) = {2, 5};
Curve Loop(1) = {1:8};           Plane Surface(1) = {1};
Curve Loop(2) = {9, -4, -3, -2}; Plane Surface(2) = {2};
Physical Surface("water", 1) = {1};
Physical Surface("filter", 2) = {2};
Physical Curve("inlet", 11) = {8};
Physical Curve("outlet", 12) = {6};
Physical Curve("walls", 13) = {1, 5, 7};
Physical Curve("drain", 14) = {9};
Mesh.MshFileVersion = 2.2;
