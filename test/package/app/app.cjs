const modules = require('./modules.cjs');
const { tour } = require('./tour.cjs');

tour(modules).then((report) => process.stdout.write(report));
