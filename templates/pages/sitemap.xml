<?xml version="1.0" encoding="UTF-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% if site_url %}
{# The protocol allows 50,000 addresses in a file. The current version's come first. #}
{% for path in paths[:50000] %}
<url><loc>{{ site_url }}{{ path }}</loc></url>
{% endfor %}
{% else %}
<!-- A sitemap takes whole addresses only: set `url` in the network description. -->
{% endif %}
</urlset>
