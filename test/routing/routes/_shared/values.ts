export const notARouteFile = true;
