/** fastLmPure's methods. The first six are in the order of their numbers. */
export const LM_METHODS = ['colpiv-qr', 'qr', 'llt', 'ldlt', 'svd', 'eigen', 'ordered-qr'];
