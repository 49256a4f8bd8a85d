// The entry of the functions bundle. The build appends to each of these files the lines that register its functions.
import "./functions.js";
import "./covariance.functions.js";
import "./risk.functions.js";
import "./smile.functions.js";
