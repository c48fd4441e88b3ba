import { productUrl } from 'storefront';
import { render } from 'storefront/render';
import badge from 'storefront/widgets/badge';
import { locale, platform } from '#env';
import { quote } from '#util/quote';
import './legacy.cjs';

sink(productUrl(source())); // tainted
sink(productUrl('42')); // clean
sink(render(source())); // tainted
sink(badge(source())); // tainted
sink(locale); // tainted
sink(platform); // clean
sink(quote(source())); // tainted
