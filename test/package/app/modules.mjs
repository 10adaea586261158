export * as eigenstat from 'eigenstat';
export * as addon from 'eigenstat/addon';
export * as genetics from 'eigenstat/genetics';
export * as geometry from 'eigenstat/geometry';
export * as sparse from 'eigenstat/sparse';
export * as stats from 'eigenstat/stats';
export * as tensor from 'eigenstat/tensor';
