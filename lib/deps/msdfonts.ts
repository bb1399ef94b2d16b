export { inter } from "npm:@pmndrs/msdfonts@1.0.76/inter";
