<?xml version="1.0" encoding="UTF-8" ?>
<NCCAPointBake>
	<MeshName> arm </MeshName>
	<NumVerts> 12 </NumVerts>
	<StartFrame> 0 </StartFrame>
	<EndFrame> 25 </EndFrame>
	<NumFrames> 25 </NumFrames>
	<TranslateMode> absolute </TranslateMode>
	<Frame number="0">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 1 0 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.25 0 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 1 0.25 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 1 0 0.75 </Vertex>
	</Frame>
	<Frame number="1">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.99785894 0.065403126 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.2473236 0.08175391 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.98150814 0.31486785 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.99785894 0.065403126 0.75 </Vertex>
	</Frame>
	<Frame number="2">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.9914449 0.13052619 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.2393061 0.16315775 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.9588133 0.37838742 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.9914449 0.13052619 0.75 </Vertex>
	</Frame>
	<Frame number="3">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.98078525 0.19509032 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.2259816 0.2438629 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.9320127 0.44028664 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.98078525 0.19509032 0.75 </Vertex>
	</Frame>
	<Frame number="4">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.9659258 0.25881904 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.2074072 0.32352382 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.90122104 0.5003005 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.9659258 0.25881904 0.75 </Vertex>
	</Frame>
	<Frame number="5">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.9469301 0.32143947 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.1836627 0.40179932 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.86657023 0.558172 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.9469301 0.32143947 0.75 </Vertex>
	</Frame>
	<Frame number="6">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.9238795 0.38268343 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.1548494 0.4783543 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.8282087 0.6136533 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.9238795 0.38268343 0.75 </Vertex>
	</Frame>
	<Frame number="7">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.89687276 0.4422887 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.1210909 0.55286086 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.78630054 0.6665069 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.89687276 0.4422887 0.75 </Vertex>
	</Frame>
	<Frame number="8">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.8660254 0.5 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.0825318 0.625 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.7410254 0.71650636 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.8660254 0.5 0.75 </Vertex>
	</Frame>
	<Frame number="9">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.8314696 0.55557024 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 1.039337 0.6944628 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.69257706 0.7634376 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.8314696 0.55557024 0.75 </Vertex>
	</Frame>
	<Frame number="10">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.7933533 0.6087614 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.99169165 0.76095176 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.641163 0.80709976 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.7933533 0.6087614 0.75 </Vertex>
	</Frame>
	<Frame number="11">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.7518398 0.6593458 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.9397998 0.8241823 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.58700335 0.8473058 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.7518398 0.6593458 0.75 </Vertex>
	</Frame>
	<Frame number="12">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.70710677 0.70710677 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.8838835 0.8838835 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.53033006 0.8838835 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.70710677 0.70710677 0.75 </Vertex>
	</Frame>
	<Frame number="13">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.6593458 0.7518398 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.8241823 0.9397998 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.47138587 0.9166763 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.6593458 0.7518398 0.75 </Vertex>
	</Frame>
	<Frame number="14">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.6087614 0.7933533 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.76095176 0.99169165 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.4104231 0.9455437 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.6087614 0.7933533 0.75 </Vertex>
	</Frame>
	<Frame number="15">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.55557024 0.8314696 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.6944628 1.039337 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.34770283 0.9703622 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.55557024 0.8314696 0.75 </Vertex>
	</Frame>
	<Frame number="16">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.5 0.8660254 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.625 1.0825318 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.28349364 0.9910254 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.5 0.8660254 0.75 </Vertex>
	</Frame>
	<Frame number="17">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.4422887 0.89687276 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.55286086 1.1210909 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.2180705 1.0074449 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.4422887 0.89687276 0.75 </Vertex>
	</Frame>
	<Frame number="18">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.38268343 0.9238795 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.4783543 1.1548494 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.15171355 1.0195504 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.38268343 0.9238795 0.75 </Vertex>
	</Frame>
	<Frame number="19">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.32143947 0.9469301 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.40179932 1.1836627 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.08470693 1.02729 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.32143947 0.9469301 0.75 </Vertex>
	</Frame>
	<Frame number="20">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.25881904 0.9659258 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.32352382 1.2074072 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> 0.017337589 1.0306306 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.25881904 0.9659258 0.75 </Vertex>
	</Frame>
	<Frame number="21">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.19509032 0.98078525 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.2438629 1.2259816 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> -0.050105996 1.0295578 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.19509032 0.98078525 0.75 </Vertex>
	</Frame>
	<Frame number="22">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.13052619 0.9914449 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.16315775 1.2393061 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> -0.11733502 1.0240765 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.13052619 0.9914449 0.75 </Vertex>
	</Frame>
	<Frame number="23">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 0.065403126 0.99785894 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 0.08175391 1.2473236 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> -0.1840616 1.0142097 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 0.065403126 0.99785894 0.75 </Vertex>
	</Frame>
	<Frame number="24">
		<Vertex number="0" attrib="translate"> -0.2 -0.2 -0.1 </Vertex>
		<Vertex number="1" attrib="translate"> 0.2 -0.2 -0.1 </Vertex>
		<Vertex number="2" attrib="translate"> -0.2 0.2 -0.1 </Vertex>
		<Vertex number="3" attrib="translate"> 0.2 0.2 -0.1 </Vertex>
		<Vertex number="4" attrib="translate"> -0.2 -0.2 0.1 </Vertex>
		<Vertex number="5" attrib="translate"> 0.2 -0.2 0.1 </Vertex>
		<Vertex number="6" attrib="translate"> -0.2 0.2 0.1 </Vertex>
		<Vertex number="7" attrib="translate"> 0.2 0.2 0.1 </Vertex>
		<Vertex number="8" attrib="translate"> 2.22044605e-16 1 0.5 </Vertex>
		<Vertex number="9" attrib="translate"> 2.77555756e-16 1.25 0.5 </Vertex>
		<Vertex number="10" attrib="translate"> -0.25 1 0.5 </Vertex>
		<Vertex number="11" attrib="translate"> 2.22044605e-16 1 0.75 </Vertex>
	</Frame>
</NCCAPointBake>
